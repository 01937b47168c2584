# For MARS, whose window shows a box after each write to standard error. The message
# of a fault is gathered and written at once, so that no box falls inside it.
version: 1

spaces:
  rt.message: 256
  rt.message_size: 4

routines:
  rt.fail:
    params: [line, column, what]
    body: |
      (do-call rt.flush [])
      (do-call rt.gather_string [(address rt.source)])
      (do-call rt.gather_position [line])
      (do-call rt.gather_position [column])
      (do-call rt.gather_string [(address rt.error)])
      (do-call rt.gather_string [what])
      (do-call sys.write [2 (address rt.message) (load message-size (address rt.message_size))])
      (do-call sys.exit [120])
      (unreachable)

  rt.gather_string:
    params: [s]
    body: |
      (move end (add s (load length s)))
      (while (ne s end) [(do-call rt.gather [(load-byte bytes (add s 4))]) (move s (add s 1))])
      (leave)

  rt.gather_position:
    params: [n]
    body: |
      (do-call rt.gather_string [(address rt.colon)])
      (move at (call rt.decimal [n]))
      (while (ne at (add (address rt.digits) 12)) [(do-call rt.gather [(load-byte buffer at)]) (move at (add at 1))])
      (leave)

  # A message that does not fit is written in parts.
  rt.gather:
    params: [byte]
    body: |
      (move size (load message-size (address rt.message_size)))
      (if (eq size 256) [(do-call sys.write [2 (address rt.message) size]) (move size 0)])
      (store-byte buffer (add (address rt.message) size) byte)
      (store message-size (address rt.message_size) (add size 1))
      (leave)
