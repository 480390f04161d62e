"""The papers' inputs and printed values, and the reports that recompute them."""

# Each module here has a function report(), and is listed under its name on the command line.
PAPERS = {
    "benyash-krivets-platonov": "benyash_krivets_platonov",
    "fedorov": "fedorov",
    "grave": "grave",
    "parusnikov": "parusnikov",
}
