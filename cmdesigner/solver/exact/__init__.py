"""The mixed-integer program, which can prove a layout optimal."""
