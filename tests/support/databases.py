"""Looking into a history as another tool would."""
import sqlite3
from contextlib import closing


def query(history, sql, *parameters):
    with closing(sqlite3.connect(history)) as connection, connection:
        return connection.execute(sql, parameters).fetchall()


def public_tables(history):
    return {table: sorted(query(history, f"SELECT * FROM {table}"), key=repr)
            for table in ("samples", "timeline", "events")}
