"""Every format and partitioning in which five libraries write an Arrow table.

A writer takes the table and a path. One that partitions also takes the column to do it by.
"""

import deltalake
import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pyarrow.dataset
import pyarrow.feather
import pyarrow.parquet


def duck(options):
    def write(table, path, by=None):
        partition = f', PARTITION_BY ("{by}")' if by else ""
        with duckdb.connect() as db:
            db.register("edges", table)
            db.execute("SET TimeZone = 'Europe/Paris'")
            db.execute(f"COPY edges TO '{path}' ({options}{partition})")

    return write


def dataset(kind):
    def write(table, path, by):
        pa.dataset.write_dataset(
            table, path, format=kind, partitioning=[by], partitioning_flavor="hive"
        )

    return write


def arrow_stream(table, path):
    with pa.ipc.new_stream(path, table.schema) as stream:
        stream.write_table(table, max_chunksize=3)


def frame(table):
    return table.to_pandas()


def pandas_json(**options):
    def write(table, path):
        frame(table).to_json(path, date_format="iso", date_unit="ns", **options)

    return write


def pandas_excel(table, path):
    with open(path, "wb") as file:
        frame(table).to_excel(file, index=False, engine="openpyxl")


def polars_excel(table, path):
    with open(path, "wb") as file:
        pl.from_arrow(table).write_excel(file)


def delta(table, path, by=None):
    deltalake.write_deltalake(path, table, partition_by=by and [by])


WHOLE = {
    "duckdb.csv": duck("FORMAT csv"),
    "duckdb.tsv.gz": duck("FORMAT csv, DELIMITER '\t', COMPRESSION gzip"),
    "duckdb.jsonl": duck("FORMAT json"),
    "duckdb.json": duck("FORMAT json, ARRAY true"),
    "duckdb.parquet": duck("FORMAT parquet"),
    "pandas.csv": lambda table, path: frame(table).to_csv(path),
    "pandas-comma.csv": lambda table, path: frame(table).to_csv(path, sep=";", decimal=","),
    "pandas.jsonl": pandas_json(orient="records", lines=True),
    "pandas.json": pandas_json(orient="records", indent=2),
    "pandas-table.json": pandas_json(orient="table"),
    "pandas.parquet": lambda table, path: frame(table).to_parquet(path),
    "pandas.feather": lambda table, path: frame(table).to_feather(path),
    "pandas.xlsx": pandas_excel,
    "polars.csv": lambda table, path: pl.from_arrow(table).write_csv(path),
    "polars.jsonl": lambda table, path: pl.from_arrow(table).write_ndjson(path),
    "polars.json": lambda table, path: pl.from_arrow(table).write_json(path),
    "polars.parquet": lambda table, path: pl.from_arrow(table).write_parquet(path),
    "polars.arrow": lambda table, path: pl.from_arrow(table).write_ipc(path),
    "polars.arrows": lambda table, path: pl.from_arrow(table).write_ipc_stream(path),
    "polars.xlsx": polars_excel,
    "pyarrow.csv": pa.csv.write_csv,
    "pyarrow.parquet": pa.parquet.write_table,
    "pyarrow.feather": pa.feather.write_feather,
    "pyarrow.arrows": arrow_stream,
    "delta": delta,
}

PARTITIONED = {
    "duckdb-csv": duck("FORMAT csv"),
    "duckdb-parquet": duck("FORMAT parquet"),
    "pandas-parquet": lambda table, path, by: frame(table).to_parquet(path, partition_cols=[by]),
    "polars-parquet": lambda table, path, by: pl.from_arrow(table).write_parquet(
        path, partition_by=by
    ),
    "pyarrow-csv": dataset("csv"),
    "pyarrow-parquet": dataset("parquet"),
    "pyarrow-ipc": dataset("ipc"),
    "delta": delta,
}
