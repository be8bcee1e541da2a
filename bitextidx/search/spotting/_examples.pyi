_Examples = list[tuple[int, int, int]]

def take_turns(
    judged: list[bytes], ranks: list[list[int]], leading: int
) -> tuple[_Examples, _Examples]: ...
