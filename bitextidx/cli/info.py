"""`bitextidx info`."""

import bitextidx
from bitextidx.cli import options
from bitextidx.cli.output import counted, print_json, printable, size


def info(index: options.IndexOption = None, json: options.Json = False) -> None:
    """Show what an index holds, and where its bytes go.

    Example: bitextidx info -i memory.btx
    """
    path = options.index_path(index)
    facts = bitextidx.open(path).info()
    if json:
        print_json(facts)
        return
    text = max(facts["text_bytes"], 1)
    print(
        f"{printable(str(path))}: {counted(facts['pairs'], 'pair')}, "
        f"{' → '.join(facts['languages'])}"
        f"\nformat {facts['format']}, scheme {facts['scheme']}, "
        f"{counted(facts['segments'], 'segment')}\n"
    )
    rows = {"text": facts["text_bytes"], "index": facts["index_bytes"]}
    rows |= {f"  {name}": count for name, count in facts["sections"].items()}
    for name, count in rows.items():
        print(f"{name:<12} {size(count):>10} {count / text:>7.1%}")
    print(f"\n{'pairs':>12}  origin")
    for origin, pairs in facts["origins"].items():
        print(f"{pairs:>12,}  {printable(origin)}")
