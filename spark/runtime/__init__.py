"""The fixed part of every Spark job. scripts/embed-runtime.js joins these modules into one file, so their top-level names must differ."""
