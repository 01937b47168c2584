// Package specs embeds the built-in pipelines, dialects, languages, rules, analyses and targets.
package specs

import "embed"

// FS holds the YAML files of this folder. A spec names one of them as nano:PATH.
//
//go:embed analyses dialects languages pipelines rules runtime targets
var FS embed.FS
