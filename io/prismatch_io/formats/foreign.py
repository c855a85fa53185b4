"""Formats that we do not read: how each begins, what it is called and how to convert it."""

import re

from prismatch import InputError

HEAD_BYTES = 4096

_PANDAS = "convert it with pandas.read_{}(FILE).to_csv('points.csv', index=False)"
_ASTROPY = "convert a table with astropy.table.Table.read(FILE).write('points.csv')"
_SAVE = "load it with {} and write the array with numpy.save"
_GDAL = "convert it with ogr2ogr -f CSV -lco GEOMETRY=AS_XY points.csv FILE"
_EXPORT = "save the table as CSV from the program that wrote it"
_MESH = _SAVE.format("meshio.read(FILE).points")

# Each entry is (pattern, format, advice). The first pattern that matches the start of a file
# decides. Unless the file has a byte order mark, each byte is matched as one character.
_SIGNATURES = (
    (r"PK\x03\x04.{26}[^\0]*?\.npy", "a NumPy .npz archive", _SAVE.format("numpy.load")),
    (r"PK\x03\x04", "a zip archive, such as .xlsx or .ods", f"unpack it, or {_EXPORT}"),
    (r"\xd0\xcf\x11\xe0", "an Office document, such as .xls", _EXPORT),
    (r"\x1f\x8b", "packed twice by gzip", "unpack it with gunzip"),
    (r"\xfd7zXZ", "packed by xz", "unpack it with unxz"),
    (r"BZh[1-9]1AY", "packed by bzip2", "unpack it with bunzip2"),
    (r"\x28\xb5\x2f\xfd", "packed by Zstandard", "unpack it with unzstd"),
    (r"7z\xbc\xaf", "a 7-Zip archive", "unpack it with 7z x"),
    (r".{257}ustar(\0|  \0)", "a tar archive", "unpack it with tar xf"),
    (r"MATLAB \d\.\d MAT", "a MAT-file", "write the matrix as CSV with MATLAB's writematrix"),
    (r"\x89HDF", "an HDF5 file", _SAVE.format("h5py")),
    (r"CDF[\x01\x02\x05]", "a NetCDF file", _SAVE.format("xarray")),
    (r"PAR1\x15", "a Parquet file", _PANDAS.format("parquet")),
    (r"ARROW1\0", "an Arrow or Feather file", _PANDAS.format("feather")),
    (r"<stata_dta>", "a Stata file", _PANDAS.format("stata")),
    (r"\$FL[23]@", "an SPSS file", _PANDAS.format("spss")),
    (r"SQLite format 3\0", "an SQLite database", "export a table with sqlite3 -csv -header"),
    (r"X\n\0\0\0|RDX[23]\n", "in R's own format", "load it in R and write it with write.csv"),
    (
        r"\x80([\x02\x03][](}c]|[\x04\x05]\x95)",
        "a Python pickle",
        _SAVE.format("pickle, if you trust it,"),
    ),
    (r"SIMPLE  = +[TF]", "a FITS file", _ASTROPY),
    (r"\0\0\x27\x0a\0", "a shapefile", _GDAL),
    (r"LASF.{20}\x01", "a LAS point cloud", _SAVE.format("laspy.read(FILE).xyz")),
    (r"\0\x46\xd7\xe0\x01\0\0\0", "a binary file of DIPHA", "export the diagram as text"),
    (r"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*", "an image", "give a table of the points in it"),
    (r"%PDF-\d", "a PDF document", _EXPORT),
    (r"\s*<.*<VOTABLE\b", "a VOTable", _ASTROPY),
    (r"\s*<.*<(kml|gpx)\b", "a KML or GPX file", _GDAL),
    (r"\s*<(?i:!doctype html|html\b|table\b)", "an HTML page", _EXPORT),
    (r"\s*<\?xml\b", "an XML file", _EXPORT),
    (r'\s*\{.*"type"\s*:\s*"Feature(Collection)?"', "GeoJSON", _GDAL),
    (r"version https://git-lfs", "a pointer of Git LFS", "fetch the data with git lfs pull"),
    (
        r"\s*(NAME|TYPE|COMMENT) *:.*\n\s*(NODE_COORD|EDGE_WEIGHT)_SECTION",
        "a TSPLIB file",
        "keep only the rows below NODE_COORD_SECTION and give --columns id,x,y, or give a full "
        "matrix from below EDGE_WEIGHT_SECTION to --costs",
    ),
    (
        r"(c\b[^\n]*\n\s*)*p (asn|min|max|sp|edge) +\d+ +\d+\s",
        "a DIMACS graph",
        "write its arcs as rows of red, blue and cost, and give them to --pairs",
    ),
    (r"(%[^\n]*\n|\s)*(?i:@relation)\s", "an ARFF file", _SAVE.format("scipy.io.arff.loadarff")),
    (r"ply\s+format (ascii|binary)", "a PLY file", _MESH),
    (r"OFF\s+\d+ \d+ \d+\s", "an OFF mesh", _MESH),
    (r"# vtk DataFile", "a VTK file", _MESH),
)
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")


def refuse_by_signature(name: str, head: str) -> None:
    """Refuse a file whose first characters are the signature of another format."""
    for signature, kind, advice in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            raise InputError(f"{name} is {kind}, which prismatch does not read; {advice}")


def require_text(name: str, head: bytes, encoding: str) -> None:
    """Refuse a file as binary data if more than about one character in 50 is a control code.

    In random bytes, about one in twelve is.
    """
    text = head.decode(encoding, "replace")
    if len(_CONTROL.findall(text)) > 1 + len(text) // 50:
        raise InputError(
            f"{name} holds binary data in a format that prismatch does not recognise, beginning "
            f"with the bytes {head[:8].hex(' ')}; the formats that it reads are text, gzip and .npy"
        )
