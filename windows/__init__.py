"""Builds the downloads for Windows on Linux, and tries them under Wine. See docs/windows.md."""
