from django.db import connection


def tables_with(words):
    """By SQL over whole rows, apart from the product's own search."""
    with connection.cursor() as cursor:
        tables = connection.introspection.table_names()
        query = " UNION ".join(f"SELECT '{name}' FROM \"{name}\" r WHERE r::text ILIKE %(words)s" for name in tables)
        cursor.execute(query, {"words": f"%{words}%"})
        return {name for (name,) in cursor.fetchall()}
