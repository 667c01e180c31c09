"""Writes hdf5.tar.gz: a grid of HDF5 layouts, chunk indexes, filters and types, and beside each file what h5py reads from it.

The tests need only the archive. Run this in its own folder to make it again.
"""
import ctypes
import io
import itertools
import tarfile
import zlib
from contextlib import contextmanager

import h5py
import numpy as np
from h5py import h5d, h5f, h5g, h5p, h5s, h5t

VALUES = np.arange(63).reshape(7, 9) * 37 % 101 - 50
FILTERS = {
    "plain": {},
    "gzip": {"compression": "gzip"},
    "lzf": {"compression": "lzf"},
    "checksum": {"fletcher32": True},
    "shuffle-gzip-checksum": {"shuffle": True, "compression": "gzip", "fletcher32": True},
    "shuffle-lzf-checksum": {"shuffle": True, "compression": "lzf", "fletcher32": True},
    "scaleoffset-shuffle-gzip": {"scaleoffset": 0, "shuffle": True, "compression": "gzip"},
}
MAXSHAPES = {
    "fixed": (7, 9), "spare": (20, 30), "rows": (None, 9), "rows-spare": (None, 30), "columns": (7, None), "columns-spare": (20, None),
    "both": (None, None),
}
TYPES = ["i1", "u1", *(order + kind for order in "<>" for kind in ("i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "c8", "c16"))]


def add(name, content):
    member = tarfile.TarInfo(name)
    member.size = len(content.getvalue())
    archive.addfile(member, io.BytesIO(content.getvalue()))


def read(dataset):
    """HDF5 itself widens the values, since NumPy lacks some of the types."""
    values = np.empty(dataset.shape, complex if isinstance(dataset.id.get_type(), h5t.TypeCompoundID) else float)
    dataset.id.read(h5s.ALL, h5s.ALL, values)
    return values


@contextmanager
def hdf5(name, is_readable=True, **options):
    content, expected = io.BytesIO(), io.BytesIO()
    with h5py.File(content, "w", **options) as file:
        yield file
    add(f"{name}.h5", content)
    if is_readable:
        with h5py.File(content) as file:
            np.savez(expected, **{key: read(data) for key, data in file.items() if isinstance(data, h5py.Dataset)})
        add(f"{name}.npz", expected)


def create(file, name, values, kind, *settings):
    """Uses HDF5's own interface, for what create_dataset does not offer."""
    properties = h5p.create(h5p.DATASET_CREATE)
    for setting, *arguments in settings:
        if hasattr(properties, setting):
            getattr(properties, setting)(*arguments)
        else:
            call(setting, properties, *arguments)
    h5d.create(file.id, name.encode(), kind, h5s.create_simple(values.shape), properties).write(h5s.ALL, h5s.ALL, values)


def call(function, properties, *arguments):
    """Sets a property for which h5py has no method."""
    assert getattr(ctypes.CDLL(h5p.__file__), function)(ctypes.c_int64(properties.id), *arguments) >= 0
    return properties


def narrowed(kind, precision, offset=0):
    kind = kind.copy()
    kind.set_precision(precision)
    kind.set_offset(offset)
    return kind


def indexes(version):
    for shape, maxshape in MAXSHAPES.items():
        with hdf5(f"{version}-{shape}", libver=version) as file:
            for (name, filters), chunks in itertools.product(FILTERS.items(), [(7, 9), (3, 4), (7, 1)]):
                file.create_dataset(f"{name}-{chunks[0]}x{chunks[1]}", data=VALUES, dtype="i2", chunks=chunks, maxshape=maxshape, **filters)
            file.create_dataset("partly", (7, 9), "f4", chunks=(2, 2), maxshape=maxshape, fillvalue=-1.5)[3:5, 1:6] = VALUES[:2, :5]
            file.create_dataset("shrunk", data=VALUES, chunks=(2, 2), maxshape=maxshape).resize((4, 5))
    with hdf5(f"{version}-cubes", libver=version) as file:
        for number, maxshape in enumerate(itertools.product([5, None], [8, None], [9, None])):
            file.create_dataset(f"cube{number}", data=VALUES.reshape(3, 7, 3), chunks=(2, 3, 2), maxshape=maxshape)


def long_indexes():
    """So many chunks that trees have three levels, and arrays have pages."""
    with hdf5("long-earliest") as file:
        file.create_dataset("tree", data=np.resize(VALUES, (60, 70)), dtype="i1", chunks=(1, 1))
    with hdf5("long-latest", libver="latest") as file:
        file.create_dataset("tree", data=np.resize(VALUES, (75, 80)), dtype="i1", chunks=(1, 1), maxshape=(None, None))
        for (name, filters), maxshape in itertools.product([("plain", {}), ("checksum", {"fletcher32": True})], [170_000, None]):
            data = file.create_dataset(f"{name}-{maxshape}", (170_000,), "i1", chunks=(1,), maxshape=(maxshape,), fillvalue=3, **filters)
            for start in (0, 200, 5000, 132_500, 140_000, 169_937):
                data[start:start + 63] = VALUES.ravel()


def types(version):
    with hdf5(f"{version}-types", libver=version) as file:
        for kind in map(np.dtype, TYPES):
            values = (VALUES + 0.5j * VALUES[::-1] if kind.kind == "c" else VALUES / 8 if kind.kind == "f" else VALUES).astype(kind)
            file[kind.str] = values
            file.create_dataset(f"{kind.str}-packed", data=values, chunks=(3, 5), **FILTERS["shuffle-lzf-checksum"])
            if kind.kind in "iu" or kind.str[1:] in ("f4", "f8"):
                file.create_dataset(f"{kind.str}-scaled", data=values, chunks=(3, 5), scaleoffset=2 if kind.kind == "f" else 0)
        for name, kind in {"12": (h5t.STD_I16LE, 12), "12-high": (h5t.STD_I16BE, 12, 4), "u10": (h5t.STD_U32LE, 10, 3)}.items():
            create(file, f"bits{name}", VALUES, narrowed(*kind))
        three_bytes = narrowed(h5t.STD_I32BE, 24)
        three_bytes.set_size(3)
        create(file, "bits24", VALUES * 1000, three_bytes)
        file["logical"] = VALUES > 0
        file["type"] = np.dtype(">f4")
        file.create_dataset("named", data=VALUES, dtype=file["type"])


def layouts(name, **options):
    with hdf5(f"{name}-layouts", **options) as file:
        file["contiguous"], file["vector"], file["scalar"] = VALUES, VALUES[0], 2.5
        file["soft"], file["group/inner"] = h5py.SoftLink("/group/relative"), -VALUES
        file["group/relative"] = h5py.SoftLink("./inner")
        create(file, "compact", VALUES, h5t.STD_I16LE, ("set_layout", h5d.COMPACT))
        create(file, "implicit", VALUES, h5t.STD_I16LE, ("set_chunk", (3, 4)), ("set_alloc_time", h5d.ALLOC_TIME_EARLY))
        reversed_filters = [("set_fletcher32",), ("set_shuffle",), ("set_deflate",)]
        create(file, "checksum-first", VALUES, h5t.STD_I64LE, ("set_chunk", (3, 4)), *reversed_filters)
        early = h5p.create(h5p.DATASET_CREATE)
        early.set_alloc_time(h5d.ALLOC_TIME_EARLY)
        file.create_dataset("implicit-spare", data=VALUES, chunks=(3, 4), maxshape=(12, 20), dcpl=early)
        create(file, "plain-edges", VALUES, h5t.STD_I16LE, ("set_chunk", (3, 4)), ("set_deflate",), ("H5Pset_chunk_opts", 2))
        file.create_dataset("unwritten", (2, 3), "f8", fillvalue=7)
        file.create_dataset("unwritten-chunks", (2, 3), "f8", chunks=(1, 2))
        file.create_dataset("long-runs", data=np.resize(VALUES, 1000).repeat(3), compression="lzf")
        file.create_dataset("all-bits", data=VALUES, dtype="i2", scaleoffset=16)
        file.create_dataset("scaled-fill", data=VALUES, dtype="f8", scaleoffset=1, fillvalue=-13)
        for number in range(12):
            file["contiguous"].attrs[f"note{number}"] = np.zeros(10 + 1000 * (number == 5))


def matlab_classes():
    """Text of variable length, in an object with so many attributes that they go into a heap."""
    with hdf5("classes", is_readable=False, libver="latest") as file:
        for name, kind in {"A": "double", "about": "char"}.items():
            file[name] = VALUES
            file[name].attrs.update({f"note{number}": "run 4" for number in range(12)} | {"MATLAB_class": kind})


def refused():
    with hdf5("refused", is_readable=False) as file:
        file["A"] = VALUES
        file.create_dataset("external", (7, 9), "i1", external="other.bin")
        virtual = h5py.VirtualLayout((7, 9), "i8")
        virtual[:] = h5py.VirtualSource("other.h5", "A", (7, 9))
        file.create_virtual_dataset("virtual", virtual)
        file["linked"], file["circle"], file["root"] = h5py.ExternalLink("other.h5", "A"), h5py.SoftLink("/circle"), file["/"]
        file.create_dataset("szip", data=np.ones((64, 64)), dtype="i4", compression="szip")
        brain_float = h5t.IEEE_F32LE.copy()
        brain_float.set_fields(15, 7, 8, 0, 7)
        brain_float.set_precision(16)
        brain_float.set_size(2)
        create(file, "bfloat", VALUES, brain_float)
        file["unlike"] = np.zeros(2, [("r", "f4"), ("i", "i4")])
        file["record"], file["text"], file["null"] = np.zeros(2, "f8,f8"), "run 4", h5py.Empty("f8")
        file.create_dataset("checked", data=[1234.5, 6.0], fletcher32=True)
        file.create_dataset("overlong", (2,), "i1", compression="gzip").id.write_direct_chunk((0,), zlib.compress(b"123"))
        file.create_dataset("packed", data=VALUES).attrs["scale_factor"] = 0.5


def unusual_metadata():
    content, shared = io.BytesIO(), call("H5Pset_shared_mesg_nindexes", h5p.create(h5p.FILE_CREATE), 1)
    access = h5p.create(h5p.FILE_ACCESS)
    access.set_fileobj_driver(h5py.h5fd.fileobj_driver, content)
    with h5py.File(h5f.create(b"shared", fcpl=call("H5Pset_shared_mesg_index", shared, 0, 1 << 3, 0), fapl=access)) as file:
        file["A"], file["B"] = VALUES, VALUES
    add("shared-messages.h5", content)
    with hdf5("packed-group", is_readable=False, libver="latest") as file:
        group = h5py.Group(h5g.create(file.id, b"group", gcpl=call("H5Pset_deflate", h5p.create(h5p.GROUP_CREATE), 4)))
        group.update({f"A{number}": number for number in range(12)})


with tarfile.open("hdf5.tar.gz", "w:gz") as archive:
    for libver in ("earliest", "latest"):
        indexes(libver)
        types(libver)
        layouts(libver, libver=libver)
        with hdf5(f"{libver}-crowd", is_readable=False, libver=libver) as crowd:
            crowd["A"] = VALUES
            crowd.update({f"{number:04}".ljust(600 if libver == "latest" else 4, "x"): crowd["A"] for number in range(1200)})
    layouts("user-block", userblock_size=2048)
    layouts("ordered", libver="v108", track_order=True)
    long_indexes()
    matlab_classes()
    refused()
    unusual_metadata()
