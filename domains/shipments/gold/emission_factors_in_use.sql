/*
description: The emission factor of each mode, from a file or else built in.
kind: view
grain: [transport_mode]
*/
{{ emission_factors }}
