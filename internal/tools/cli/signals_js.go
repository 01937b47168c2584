package cli

import "os"

// A browser sends none.
var endingSignals []os.Signal
