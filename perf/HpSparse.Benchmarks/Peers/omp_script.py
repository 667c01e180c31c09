"""What a user of scikit-learn would run in place of `hpsparse solve`: MATRIX MEASUREMENTS OUTPUT SIGMA."""
import sys

import numpy as np
from sklearn.linear_model import orthogonal_mp

matrix, y = np.load(sys.argv[1]), np.load(sys.argv[2])
lengths = np.linalg.norm(matrix, axis=0)
np.save(sys.argv[3], orthogonal_mp(matrix / lengths, y, tol=len(y) * float(sys.argv[4]) ** 2) / lengths)
