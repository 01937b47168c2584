# Fun's built-in functions, in the dialect typed. A program gets only those that it calls.
version: 1
routines:
  # It writes the low byte, which is not negative even if the code is.
  print-char:
    params: {code: int}
    body: (library print unit [(library chr string [(rem (add (rem code 256) 256) 256)])])

  print-star: {body: '(library print unit ["*"])'}
  print-space: {body: '(library print unit [" "])'}
  new-line: {body: '(library print unit ["\n"])'}
  skip: {body: '(seq [])'}
