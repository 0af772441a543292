"""From a pier's layout and its members' properties to OpenSees commands."""
