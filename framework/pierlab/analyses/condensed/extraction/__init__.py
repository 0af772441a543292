"""From the OpenSees model that the builders made to the arrays of the condensed one."""
