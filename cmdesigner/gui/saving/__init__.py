"""The ways in which a plant reaches the disk: its file, a copy for recovery, and exports."""
