"""The fitted costs of the Python side. They guide choices and refusals, and decide no value.

A name gives its unit: ``SECONDS`` of one core, ``BYTES`` or ``BITS``. The rest are pure numbers.
Thresholds that are not fitted stay by their code.
"""

# ---- algorithm='local': setting up, and planning a corner's family

# Setting up one listed simplex.
LOCAL_SECONDS_PER_SIMPLEX = 1e-3
# Setting up one listed vertex cone, for one form.
LOCAL_SECONDS_PER_VERTEX_CONE = 2.5e-4
# The time of a whole call over that of the kernel's part.
LOCAL_PYTHON_FACTOR = 2
# One entry of an element of a side's group, in Python.
LOCAL_SECONDS_PER_SIDE_ENTRY = 5e-7

# ---- algorithm='local': the steps of planning and summing a corner's family

# One item in a loop of Python: a face that is listed, a gcd, or an entry that goes to PARI.
LOCAL_SECONDS_PER_ITEM = 2e-6
# One call for a Hermite or Smith normal form.
LOCAL_SECONDS_PER_NORMAL_FORM = 2e-5
# One step in machine words or vectors: a few products and a reduction.
LOCAL_SECONDS_PER_WORD_STEP = 1.2e-8
# The same in GMP's integers.
LOCAL_SECONDS_PER_LONG_STEP = 3e-7
# What the products add to such a step, for one word; on coordinates of 10 to 40000 digits.
LOCAL_SECONDS_PER_PRODUCT = 8e-9
# The power of the number of words by which that grows.
LOCAL_PRODUCT_EXPONENT = 1.55
# One Chinese remainder, for each pair of primes.
LOCAL_SECONDS_PER_PAIR_OF_PRIMES = 5e-10
# The part of a face's time, for one block of primes and one shift, that further ones share.
LOCAL_SHARED_FRACTION = 0.6

# ---- algorithm='local': the walk; the kernel estimates the rest

# Finding one prime, with its root of unity.
WALK_SECONDS_PER_PRIME = 3e-5
# Lifting one entry of a wave, and putting it into a closed form.
WALK_SECONDS_PER_TABLE_ENTRY = 2e-5
# One term of a formula in fractional parts.
LOCAL_SECONDS_PER_FORMULA_TERM = 5e-6
# One listed corner, with its family and its series.
LOCAL_BYTES_PER_CORNER = 3000

# ---- algorithm='local': Python's work that only the user's estimate counts

# One entry of a form of a weight's expansion, or one of its summands.
WEIGHT_SECONDS_PER_EXPANSION_ENTRY = 6e-6
# One entry of the direction of one form at one listed cone.
WEIGHT_SECONDS_PER_CORNER_ENTRY = 1.2e-5
# One summand's share in one coefficient, at one listed cone.
WEIGHT_SECONDS_PER_MULTIPLIER = 2.5e-5
# One product of two coefficients of a corner's series in a formula, besides their terms.
LOCAL_SECONDS_PER_SERIES_PRODUCT = 6e-5

# ---- algorithm='local': the walk over the points above the simplices' facets

# One entry of a simplex's forms.
HEIGHT_SECONDS_PER_ENTRY = 1.5e-7
# One coordinate of a point.
HEIGHT_SECONDS_PER_COORDINATE = 1e-8

# ---- algorithm='local': the walk in exact rationals. With numbers of one word unless it says so.

# One cell.
EXACT_SECONDS_PER_CELL = 8e-6
# One entry of its matrix.
EXACT_SECONDS_PER_ENTRY = 1.5e-7
# One Dedekind sum.
EXACT_SECONDS_PER_PAIR = 3e-6
# One bit of its index.
EXACT_SECONDS_PER_PAIR_BIT = 4e-8
# Adding up one coefficient, for a sum that is one word long.
EXACT_SECONDS_PER_WORD = 4e-7
# The power of the number of words by which that grows.
EXACT_EXPONENT = 1.4

# ---- A convex hull by PPL

# One pair of generators or constraints, each time that the cone is brought up to date.
HULL_SECONDS_PER_PAIR = 6e-9

# ---- Strict rows by inclusion and exclusion

# Finding the face of one set of rows, and the least that its count takes.
FACE_SECONDS_PER_SUBSET = 5e-3

# ---- algorithm='normaliz'

# Starting Normaliz's process.
NORMALIZ_START_SECONDS = 0.03
# One call of the running process.
NORMALIZ_SECONDS_PER_CALL = 1.5e-3
# One simplex of its triangulation.
NORMALIZ_SECONDS_PER_SIMPLEX = 2e-5
# One point of a simplex's parallelepiped.
NORMALIZ_SECONDS_PER_POINT = 1.5e-6
# One coefficient of one residue.
NORMALIZ_SECONDS_PER_COEFFICIENT = 1e-5
# Our proof of the triangulation, for each simplex.
NORMALIZ_SECONDS_PER_CHECK = 3e-5

# ---- algorithm='barvinok'

# One simplicial cone at a vertex, for one linear form, besides its steps.
BARVINOK_SECONDS_PER_VERTEX = 4e-4
# One step, as ``_barvinok/admission.py`` counts them.
BARVINOK_SECONDS_PER_STEP = 1e-5
