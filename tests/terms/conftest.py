from tests.phrases.conftest import index_with_links, memory

__all__ = ["index_with_links", "memory"]
