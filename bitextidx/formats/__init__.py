"""Files in, pairs out, and back.

`reading.read` is the way in. It makes one pass, in stages:

1. `files/` finds the files under folders and in archives, and looks at the start of each once.
2. `selection/` tells each file's format, couples the files that hold one language each, and sets
   aside what is not to be read.
3. `readers/` turns files into `batch.Batch`es. `readers/registry.py` is the table of formats.

`writing` is the way out.
"""
