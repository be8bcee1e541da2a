from _typeshed import ReadableBuffer, WriteableBuffer

def decode_page(
    planes: ReadableBuffer, length: int, base: int, is_delta: bool, numbers: WriteableBuffer
) -> None: ...
def keep_listed(
    mask: WriteableBuffer, codes: ReadableBuffer, listed: ReadableBuffer, low: int, high: int
) -> None: ...
def fill_dates(
    dates: WriteableBuffer, codes: ReadableBuffer, by_code: ReadableBuffer, epoch: int, unknown: int
) -> int: ...
