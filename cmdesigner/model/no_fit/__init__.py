"""Why a plant has no layout."""
