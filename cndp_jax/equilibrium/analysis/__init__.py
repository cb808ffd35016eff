"""What follows from solved flows: certificates, strict bounds, skims and who uses a road."""
