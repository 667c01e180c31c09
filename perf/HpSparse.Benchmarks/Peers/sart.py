"""Five sweeps of scikit-image's simultaneous algebraic reconstruction, each starting from the one before."""
from serving import optional_imports, read, serve

with optional_imports():
    import skimage
    from skimage.transform import iradon_sart

SWEEPS = 5


def reconstruct(sinogram, degrees):
    image = None
    for _ in range(SWEEPS):
        image = iradon_sart(sinogram, degrees, image=image)
    return image


def prepare(dtype):
    degrees = read("degrees").astype(dtype)
    sinogram = read("sinogram").astype(dtype).reshape(degrees.size, -1).T
    return {"reconstruct": lambda: reconstruct(sinogram, degrees)}


serve(f"scikit-image {skimage.__version__}", prepare)
