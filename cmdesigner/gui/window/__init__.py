"""The main window: its parts, its commands, and its menus."""
