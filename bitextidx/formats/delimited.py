"""CSV and TSV."""


def looks_delimited(text: str) -> bool:
    lines = text.splitlines()[:50]
    return any(all(separator in line for line in lines) for separator in ",;") and bool(lines)
