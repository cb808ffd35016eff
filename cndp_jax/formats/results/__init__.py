"""Results as JSON, tables and GeoJSON, and the way back from result.json."""
