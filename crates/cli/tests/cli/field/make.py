"""Writes the files under `made/`. It needs NumPy, Polars, PyArrow and deltalake."""

import datetime as dt
import shutil
import uuid
from pathlib import Path

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from deltalake import DeltaTable, write_deltalake

made = Path(__file__).with_name("made")
shutil.rmtree(made, ignore_errors=True)
made.mkdir()
ends = {"source": ["a", "b"], "target": ["b", "c"]}

# b to c is deleted before the checkpoint and c to d after it. The early commits are cleaned away.
table = made / "checkpointed"
days = ["2024-03-01 10:00", "2024-03-01 11:00", "2024-03-01 12:00", "2024-03-01 13:00"]
rows = pa.table({"source": list("abcb"), "target": list("bcde"), "time": days})
write_deltalake(table, rows, partition_by=["time"])
DeltaTable(table).delete("target = 'c'")
DeltaTable(table).create_checkpoint()
DeltaTable(table).delete("target = 'd'")
for version in (0, 1):
    (table / f"_delta_log/{version:020}.json").unlink()

odd = {"tags": [[1, None], None], "about": [{"k": "v"}, None], "blob": [b"\xff", None]}
rows = pa.table({**ends, "value": [1, 2], **odd})
rows = rows.set_column(0, "source", rows["source"].dictionary_encode())
for name, new, codec in [
    ("z.arrows", pa.ipc.new_stream, "zstd"),
    ("z.arrow", pa.ipc.new_file, "lz4"),
]:
    with new(made / name, rows.schema, options=pa.ipc.IpcWriteOptions(compression=codec)) as out:
        out.write_table(rows, max_chunksize=1)

ids = pa.array([uuid.UUID(int=it).bytes for it in (1, 2, 3)], pa.uuid())
times = [dt.time(9, 15), dt.time(10)]
rows = pa.table({"source": ids[:2], "target": ids[1:], "time": times})
pq.write_table(rows, made / "uuid.parquet", store_schema=False)
# The sources alone would pass for text.
waits = [dt.timedelta(hours=1), dt.timedelta(days=2)]
rows = pa.table({"source": [b"a ", b"b"], "target": [b"b", b" \0"], "wait": waits})
pq.write_table(rows, made / "bytes.parquet")

kind = [("source", "U3"), ("place", "f4", (2,)), ("target", "S2"), ("more", [("x", "c8")])]
records = np.zeros(2, np.dtype([*kind, ("time", "m8[s]")], align=True))
records["source"], records["target"], records["time"] = ["é", "b"], ["b", "c"], [60, 90]
np.save(made / "records.npy", records)
np.save(made / "time-first.npy", np.array([[1600000020.0, 11, 12], [1600000040, 12, 13]]))
wide = pa.array([0, 10, 200], pa.int64()).cast(pa.decimal256(76, 38))
pq.write_table(pa.table({"src": wide[:2], "dst": wide[1:], "t": [1, 2]}), made / "wide.parquet")
np.save(made / "texts.npy", np.array([["a", "b", "1"], ["b", "c", "2"]]))

numbers = pl.Series([-(2**100), 2**127 - 1], dtype=pl.Int128)
waits = [dt.timedelta(hours=1), dt.timedelta(hours=2)]
frame = pl.DataFrame({**ends, "wei": numbers, "wait": waits}).with_columns(
    unsigned=pl.Series([1, 2**128 - 1], dtype=pl.UInt128), listed=pl.concat_list("wei")
)
frame.write_parquet(made / "int128.parquet")
frame.write_ipc(made / "int128.arrow")
frame.write_ipc_stream(made / "int128.arrows")
