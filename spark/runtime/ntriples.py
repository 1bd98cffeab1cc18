"""Reads N-Triples into the canonical texts of src/logic/term-text.ts, with Spark's own functions."""

from __future__ import annotations

from typing import Sequence
from urllib.parse import unquote

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .cluster import Cluster
from .plan import JobError

STRING_SUFFIX = "^^<http://www.w3.org/2001/XMLSchema#string>"
SHORT_ESCAPES = {0x5C: r"\\", 0x22: r"\"", 0x0A: r"\n", 0x0D: r"\r", 0x09: r"\t", 0x08: r"\b", 0x0C: r"\f"}

# Java's regular expressions. Loops are possessive, so that a long term takes no stack.
HEX = "[0-9A-Fa-f]"
UCHAR = rf"\\(?:(?:u|U0000)(?![Dd][89A-Fa-f])|U00(?:0[1-9A-Fa-f]|10)){HEX}{{4}}"
NOT_LANG_STRING = r"(?!<http://www\.w3\.org/1999/02/22-rdf-syntax-ns#(?:l|dirL)angString>)"
ESCAPE_OF_NO_IRI = r"\\(?:u|U0000)00(?i:[01].|2[02]|3[CE]|5[CE]|60|7[BCD])"
SCHEME = "[A-Za-z][A-Za-z0-9+.-]*+:"
LANGUAGE = "@[A-Za-z]++(?:-[A-Za-z0-9]++)*+"
NAME_START = (
    r"A-Za-z0-9_\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F"
    r"\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}"
)
BLANK = rf"_:[{NAME_START}](?:\.*+[{NAME_START}\u00B7\u0300-\u036F\u203F\u2040-]++)*+"
IRI = rf'<{SCHEME}(?:[^\x00-\x20<>"{{}}|^`\\]++|(?!{ESCAPE_OF_NO_IRI}){UCHAR})*+>'
LITERAL = rf""""(?:[^"\\]++|\\[tbnrf"'\\]|{UCHAR})*+"(?:[ \t]*+\^\^[ \t]*+{NOT_LANG_STRING}{IRI}|[ \t]*+{LANGUAGE})?"""
TRIPLE_LINE = rf"(?s)^[ \t]*+({IRI}|{BLANK})[ \t]*+({IRI})[ \t]*+({IRI}|{BLANK}|{LITERAL})[ \t]*+\.[ \t]*+(?:#.*)?\z"
EMPTY_LINE = r"(?s)^[ \t]*+(?:#|\z)"

# Nearly every line is of this kind: single spaces, and nothing to respell. U+FFFD may stand for bytes that are not UTF-8.
TIDY_IRI = rf"<{SCHEME}[!#-;=?-\[\]_a-z~\u0080-\uFFFC]*+>"
TIDY_NODE = rf"{TIDY_IRI}|_:\w[\w-]*+"
TIDY_LITERAL = rf'"(?:[^"\\\x00-\x1f\x7f\uFFFD]++|\\[tbnrf"\\])*+"(?:\^\^{NOT_LANG_STRING}{TIDY_IRI}|{LANGUAGE})?'
TIDY_LINE = rf"^(?:{TIDY_NODE}) {TIDY_IRI} (?:{TIDY_NODE}|{TIDY_LITERAL}) \.\z"

PIECE = rf"{UCHAR}|\\.|[\x00-\x1f\x7f]|[^\\\x00-\x1f\x7f]++"


def spell_code_point(code: Column) -> Column:
    must_escape = (code < 0x20) | (code == 0x7F)
    spelling = F.when(must_escape, F.concat(F.lit(r"\u"), F.lpad(F.hex(code), 4, "0")))
    for short, escape in SHORT_ESCAPES.items():
        spelling = F.when(code == short, escape).otherwise(spelling)
    # The decoder drops one byte-order mark, which must not be the character itself.
    return F.coalesce(spelling, F.decode(F.unhex(F.concat(F.lit("0000FEFF"), F.lpad(F.hex(code), 8, "0"))), "UTF-32"))


def respell(piece: Column) -> Column:
    digits = F.translate(piece, "\\uU", "")
    is_numeric = piece.rlike(r"^\\[uU]")
    code = F.when(is_numeric, F.conv(digits, 16, 10).cast("int")).otherwise(F.ascii(piece))
    return F.when(is_numeric | piece.rlike(r"^[\x00-\x1f\x7f]"), spell_code_point(code)).when(piece == r"\'", "'").otherwise(piece)


def tidied(line: Column) -> Column:
    """The line in its tidy form, or null if it is not a triple."""
    is_utf8 = line.cast("binary") == F.regexp_replace(line, "^", "").cast("binary")
    spaced = F.regexp_replace(line, TRIPLE_LINE, "$1 $2 $3 .")
    closed_up = F.regexp_replace(spaced, r'"[ \t]*+(\^\^|@)[ \t]*+(?=[^" ]++ \.\z)', '"$1')
    respelled = F.array_join(F.transform(F.regexp_extract_all(closed_up, F.lit(PIECE), 0), respell), "")
    return F.when(line.rlike(TIDY_LINE), line).when(line.rlike(TRIPLE_LINE) & is_utf8, respelled)


def without_end(text: Column, length: Column | int) -> Column:
    return text.substr(F.lit(1), F.length(text) - length)


def scoped(term: Column, file: Column) -> Column:
    """Renames a blank node apart from those of other files."""
    renamed = F.concat(F.lit("_:h"), F.substring(F.sha2(file, 256), 1, 24), F.lit("_"), term.substr(F.lit(3), F.length(term)))
    return F.when(term.startswith("_"), renamed).otherwise(term)


def canonical_object(term: Column, file: Column) -> Column:
    tag = F.substring_index(term, "@", -1)
    is_tagged = term.startswith('"') & ~term.endswith('"') & ~term.endswith(">")
    return (
        F.when(term.endswith(STRING_SUFFIX), without_end(term, len(STRING_SUFFIX)))
        .when(is_tagged, F.concat(without_end(term, F.length(tag)), F.lower(tag)))
        .otherwise(scoped(term, file))
    )


def printable(text: str, limit: int = 1000) -> str:
    shown = "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text[:limit])
    return shown if len(text) <= limit else f"{shown}..."


def read_triples(cluster: Cluster, paths: Sequence[str]) -> tuple[DataFrame, int]:
    """The columns s, p and o, duplicates included, and the number of rows."""
    reader = cluster.spark.read.option("recursiveFileLookup", True)
    for path in paths:
        if not reader.text(path).inputFiles():
            raise JobError(f"{path}: no file to read (Spark skips names that start with . or _)")
    line, file, terms = F.col("value"), F.col("file"), F.col("terms")
    lines = reader.text(list(paths)).select(line, F.col("_metadata.file_path").alias("file")).where(~line.rlike(EMPTY_LINE))
    parsed = lines.withColumn("terms", F.split(tidied(line), " ", 3)).withColumn("object", without_end(terms[2], 2))
    triples = cluster.store(
        "triples",
        parsed.select(
            scoped(terms[0], file).alias("s"),
            terms[1].alias("p"),
            canonical_object(F.col("object"), file).alias("o"),
            F.when(terms.isNull(), F.struct(file, F.substring(line, 1, 2000).alias("line"))).alias("bad"),
        ),
    )
    cluster.expect(0)
    rows, bad_rows, bad = triples.agg(F.count("*"), F.count("bad"), F.min("bad")).collect()[0]
    if bad is not None:
        others = f" (one of {bad_rows} bad lines)" if bad_rows > 1 else ""
        raise JobError(f"{printable(unquote(bad.file))}: not an N-Triples line in UTF-8{others}: {printable(bad.line)}")
    return triples.drop("bad"), rows
