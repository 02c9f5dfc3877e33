version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    errcheck:
      # These close what was only read.
      exclude-functions:
        - (*os.File).Close
        - (io/fs.File).Close
        - (*github.com/xuri/excelize/v2.File).Close
        - (*github.com/xuri/excelize/v2.Rows).Close
        - os.RemoveAll
    misspell:
      ignore-rules: [analyses]
formatters:
  enable: [gofmt]
