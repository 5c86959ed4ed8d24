"""The limits on the size of a file or a formula. They bound what is held once it is read."""

MAX_BYTES = 32 * 2**20
MAX_DIMENSION = 2000
MAX_SPARSE_DIMENSION = 1000  # of a short file that needs dense linear algebra
# The words of a file, the entries of its matrices, and the exponents in a formula's terms.
MAX_ENTRIES = 5 * 10**6
MAX_DIGITS = 10**6  # of one number
MAX_EXPONENTS = 10**7  # the sum of those in numbers like 1e100
MAX_TOTAL_DIGITS = 10**8  # of all rows, each over its common denominator

MAX_DEGREE = 1000
MAX_NESTING = 200
MAX_TERMS = 10**5
MAX_PRODUCTS = 10**6  # of two short terms, while a formula is expanded
