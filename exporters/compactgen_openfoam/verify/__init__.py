"""Small OpenFOAM cases that check the models, and the solver set-up itself."""
