"""Jobs that are matching with penalties under another name, each a reduction to it."""
