"""Has a server fill the folder `stored-by-1.1`. It must be that of release 1.1.0, built from commit 9230027.

Usage: generate.py dotnet PATH/HpSparse.Server.dll
"""
import http.client
import json
import pathlib
import struct
import subprocess
import sys


def npy(rows: list[list[float]]) -> bytes:
    header = f"{{'descr': '<f8', 'fortran_order': False, 'shape': ({len(rows)}, {len(rows[0])}), }}".ljust(117) + "\n"
    numbers = b"".join(struct.pack(f"<{len(row)}d", *row) for row in rows)
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header.encode() + numbers


MODELS = {
    "plain": json.dumps({"matrix": "gaussian:40x100:1"}).encode(),
    "Tuned.1": json.dumps({"matrix": "gaussian:40x100:1", "method": "zap", "refit": True, "max-iterations": 5e4}).encode(),
    "pair": json.dumps({"matrix": "gaussian:40x100:1", "joint": 2, "nonNegative": False, "timeLimit": 60, "replicated": True}).encode(),
    "upload?method=omp&precision=single": npy([[4, 0, 1], [0, 2, 1]]),
}

folder = pathlib.Path(__file__).parent / "stored-by-1.1"
with subprocess.Popen([*sys.argv[1:], "--data", str(folder), "--urls", "http://127.0.0.1:0"], stdout=subprocess.PIPE, text=True) as server:
    try:
        assert server.stdout is not None
        connection = http.client.HTTPConnection(server.stdout.readline().split("http://")[1].strip())
        for path, body in MODELS.items():
            connection.request("PUT", f"/models/{path}", body)
            response = connection.getresponse()
            print(response.read().decode())
            assert response.status == 201
    finally:
        server.terminate()
(folder / "lock").unlink()
