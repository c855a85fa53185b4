"""A format that we do not read is named, and no encoding or file ending does harm."""

import bz2
import encodings
import gzip
import io
import lzma
import pickle
import pkgutil
import random
import struct
import tarfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io

from prismatch import InputError
from prismatch_io.formats.text import as_source

TABLE = "color,x,penalty,id\nred,0,5,a\nblue,1,5,b\n"
TSP = "NAME : a\nTYPE : TSP\nDIMENSION : 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF\n"
FITS = b"SIMPLE  =                    T".ljust(80) + b"END".ljust(2800)


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


FOREIGN = [
    ("FITS", FITS + np.arange(9.0, dtype=">f8").tobytes()),
    ("FITS", gzip.compress(FITS)),
    ("TSPLIB", TSP),
    ("TSPLIB", TSP.replace("\n", "\r\n").encode("utf-16")),
    ("TSPLIB", "NAME: b\nTYPE: ATSP\nEDGE_WEIGHT_SECTION\n0 1\n2 0\nEOF\n"),
    ("DIMACS", "c an assignment\nc\np asn 4 2\nn 1\na 1 3 5\n"),
    ("VOTable", '<?xml version="1.0"?>\n<VOTABLE version="1.4">'),
    ("XML", '\ufeff<?xml version="1.0"?>\n<TrackMate>'),
    ("HTML", "<!DOCTYPE html>\n<title>404</title>"),
    ("GeoJSON", '{"type": "FeatureCollection", "features": []}'),
    ("Git LFS", "version https://git-lfs.github.com/spec/v1\nsize 12\n"),
    ("PLY", b"ply\nformat binary_little_endian 1.0\nend_header\n\0\0\x80?"),
    ("DIPHA", struct.pack("<3q", 8067171840, 2, 0)),
    (".npz", written(lambda file: np.savez(file, a=[1.0]))),
    ("MAT-file", written(lambda file: scipy.io.savemat(file, {"a": [1.0]}))),
    ("pickle", pickle.dumps([1.0])),
    ("bzip2", bz2.compress(TABLE.encode(), 1)),
    ("xz", lzma.compress(TABLE.encode())),
    ("twice", gzip.compress(gzip.compress(TABLE.encode()))),
    ("tar", gzip.compress(tarfile.TarInfo("points.csv").tobuf())),
]


@pytest.mark.parametrize(("kind", "content"), FOREIGN, ids=[kind for kind, _ in FOREIGN])
@pytest.mark.parametrize("command", ["solve a", "solve --costs a --penalty 1", "wasserstein a a"])
def test_a_format_is_named(files, run, kind, content, command):
    files(content)
    status, out, err = run(*command.split())
    assert (status, out) == (2, "")
    assert kind in err.partition(", which prismatch does not read; ")[0]


def test_the_advice_for_tsplib_works(files, run):
    assert "--columns id,x,y" in run("solve", *files(TSP)).err
    paths = files("1 0 0\n", "2 3 4\n")
    assert "5" in run("solve", *paths, "--columns", "id,x,y", "--penalty", 9).out.split()


@pytest.mark.parametrize("title", ["NAME: survey", "SIMPLE test", "ply wood", "c is the cost"])
def test_a_title_is_not_a_signature(files, run, title):
    assert run("solve", *files(f"{title}\n{TABLE}")).status == 0


@pytest.mark.parametrize("kind", ["<f8", ">f4", "<i2", "<i8", "random"])
def test_unknown_binary_data_is_described_and_nothing_is_blamed(files, run, kind):
    noise = random.Random(0).randbytes(999)
    data = noise if kind == "random" else np.arange(40, dtype=kind).tobytes()
    status, _, err = run("solve", *files(data))
    assert (status, err.count("\n")) == (2, 1)
    assert f"beginning with the bytes {data[:8].hex(' ')};" in err
    assert "UTF" not in err


def test_every_codec_reads_or_refuses():
    names = [module.name for module in pkgutil.iter_modules(encodings.__path__)]
    samples = TABLE.encode(), b"a\n\xff\x81\xe9", b"\\ud800 \\x +2AA- xn--a.\x1b$", b"\x1b(\x80"
    read = set()
    for name in [*names, "a\0", "\udc80", " ", 8]:
        for sample in samples:
            try:
                as_source("a", sample, name, print).text.encode("utf-8")
            except InputError:
                continue
            read.add(name)
    assert len(read) > 90
    assert read.isdisjoint({"idna", "punycode", "hex_codec", "rot_13", "undefined"})


@pytest.mark.parametrize(
    "command",
    [
        "dump a --output",
        "solve a --output",
        "solve a --plot",
        "explain a --output",
        "generate uniform 4 --output",
        "conform --junit",
    ],
)
@pytest.mark.parametrize("name", ["notes.txt", "run.json.gz", ".profile"])
def test_a_writer_refuses_another_ending(files, run, command, name):
    files(TABLE)
    Path(name).write_text("kept")
    port = ["--", "no-such-port"] if "conform" in command else []
    status, out, err = run(*command.split(), name, *port)
    assert (status, out, Path(name).read_text()) == (2, "", "kept")
    assert f"cannot write {name}: the name must end in ." in err


@pytest.mark.parametrize("name", ["stages", "STAGES.JSON"])
def test_dump_takes_its_own_ending_or_none(files, run, name):
    assert run("dump", *files(TABLE), "--output", name).status == 0
    assert Path(name).read_text().startswith("{")
