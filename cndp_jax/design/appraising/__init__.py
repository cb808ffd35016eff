"""From where the searches ended to conclusions that their errors allow."""
