"""Pictures of something other than the floor."""
