"""A section is a module with a one-line docstring and ``tables(run: Run) -> Iterator[Table]``."""

NAMES = [
    "targets",
    "large",
    "peers",
    "paper",
    "real",
    "counts",
    "shapes",
    "closed_forms",
    "knapsacks",
    "auto",
    "auto_real",
    "estimates",
    "threads",
    "cluster",
    "cones",
    "costs",
    "growth",
    "startup",
]
# These take many minutes each, and run only if they are named.
ON_REQUEST = ["real_long", "auto_long", "birkhoff_7"]
