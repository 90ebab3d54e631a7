"""The page that `bucklemap explore` serves."""
