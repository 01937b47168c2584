# From While's ast to core. Forms that both have need no rule.
version: 1
rules:
  - {name: and, match: '(and a b)', to: '(if a b (int 0))'}
  - {name: or, match: '(or a b)', to: '(if a (int 1) b)'}
  - {name: read, match: '(read place)', to: '(assign place (primitive :read-int :read []))'}
  - {name: write-in-parentheses, match: '(write text@(primitive :print _ _))', to: 'text'}
  - {name: write, match: '(write value)', to: '(primitive :print-int :write [value])'}
  - {name: write-text, match: '(write-text text)', to: '(primitive :print :write [(string text)])'}

  # Core wants declarations, so every name that stands in a var gets one.
  - {name: find-variables, match: '(scope body)', to: '(declare {names(body, "var")} body)'}
  - {name: declared-all, match: '(declare [] body)', to: 'body'}
  - name: declare
    match: '(declare [name rest...] body)'
    to: '(let [(variable name (int-type) (int 0))] (declare rest body))'
