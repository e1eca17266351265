"""An output folder that loses nothing, and knows whether it is up to date."""
