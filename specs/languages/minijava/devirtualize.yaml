# A method that no class overrides is final: it needs no place in a table, and is called directly.
#
#   (virtual (function area.5 ...))    (dispatch Box.2 area.5 type args)
#   (final (function area.5 ...))      (call area.5 args)
version: 1
lowers: true
spaces: [overridden]

judgments:
  survey: '|- FORM is surveyed'
  lower: {notation: '|- FORM ~> ?OUT', descend: true}

start: '|- input is surveyed; |- input ~> output'

rules:
  survey: |
    |- (program _ [class...] _) is surveyed     where each |- class is surveyed
    |- (class _ _ _ [method...]) is surveyed    where each |- method is surveyed
    |- (override m _) is surveyed               where bind overridden m as m in top
    |- _ is surveyed

  final: |
    when not find overridden m as _ in top
    |- code ~> code'
    ---
    |- (virtual code@(function m _ _ _ _)) ~> (final code')

  direct-call:
    rule: |
      when not find overridden m as _ in top
      |- args ~> args'
      ---
      |- (dispatch _ m _ args) ~> (call m args')
    examples:
      - '|- (dispatch :A :m (int-type) [(var :a)]) ~> (call :m [(var :a)])'
