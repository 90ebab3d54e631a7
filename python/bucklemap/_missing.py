"""A quick build lacks the packages that a first chart does not need."""


def missing_package(error: ModuleNotFoundError) -> str:
    return (
        f"this needs the Python package {error.name}. Install it with pip or, in a checkout, "
        "run scripts/build.sh."
    )
