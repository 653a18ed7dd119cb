port: 8080
limits:
  books: 500
  bodySize: 16384
# The running server follows a change of this, and of limits.books.
readOnly: false
