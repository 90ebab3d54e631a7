"""The checks that scripts/lint.sh runs, beside those of the usual tools."""
