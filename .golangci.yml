version: "2"

run:
  tests: true
  build-tags: [browser, slowbuild]

linters:
  default: standard   # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - copyloopvar
    - errorlint       # errors are wrapped and matched with errors.Is and errors.As
    - misspell
    - nolintlint      # an exemption names its linter and gives a reason
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # Printers write to a buffer, or to a stream whose owner checks it when flushing.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
    nolintlint:
      require-explanation: true
      require-specific: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable:
    - gofmt
