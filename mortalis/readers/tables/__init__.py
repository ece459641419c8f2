"""From a grid to its titles, header, body and footnotes, and then to observations."""
