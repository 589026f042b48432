"""What every room shares: the antenna, sizes, shapes, holes and mass. It knows no part."""
