version: 1
passes: [{name: parse-regex, spec: specs/tokens.yaml}, derivatives]
