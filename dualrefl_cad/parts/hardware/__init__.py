"""What comes with the antenna: fasteners, gauges and moulds."""
