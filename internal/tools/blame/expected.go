package blame

import (
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// Expected gives the text of a saved file, to compare with what a run has made. It undoes what
// Windows does to a file: a checkout changes its line ends, and an editor or a shell adds a byte-order mark.
func Expected(saved, made string) string {
	if saved == made {
		return saved
	}
	hasAddedMark := diag.ByteOrderMark([]byte(saved)) != "" && diag.ByteOrderMark([]byte(made)) == ""
	if hasAddedMark {
		file, err := diag.Decode("", []byte(saved))
		if err == nil {
			return file.Text
		}
	}
	if strings.Contains(made, "\r") {
		return saved
	}
	return strings.ReplaceAll(saved, "\r\n", "\n")
}
