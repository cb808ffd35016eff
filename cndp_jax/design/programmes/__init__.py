"""What to build when: programmes under stages and an agency's rules."""
