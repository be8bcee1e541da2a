"""From a document and its translation to pairs. docs/documents.md describes the method."""
