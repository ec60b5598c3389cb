"""The reproductions of Karim, of Li et al., and of Benmekki and Mansoori."""
