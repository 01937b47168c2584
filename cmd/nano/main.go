// Command nano is a nanopass compiler whose passes are declared in YAML.
package main

import "github.com/nano/nano"

func main() { nano.Main() }
