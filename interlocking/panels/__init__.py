"""What a signaller works: relay panels and lever frames, behind the one interface in `panel`."""
