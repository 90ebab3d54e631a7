"""The colours that the charts and the explorer share."""

INK = "#1a1a1a"
UNBUCKLED, BUCKLED = "#a8a8a8", "#0072b2"

# Neighbouring regions differ in lightness, so they stay apart in grey and without hue.
MODES = {
    "none": ("no result", "#ffffff"),
    "flange_web": ("flange and web", "#fdf3d0"),
    "web": ("web", "#d9622b"),
    "flexural": ("flexural", "#a9d3f0"),
    "flexural_torsional": ("flexural-torsional", "#7a9cc6"),
    "torsional": ("torsional", "#8c5a96"),
    "local": ("local", "#fdf3d0"),
    "distortional": ("distortional", "#d9622b"),
    "yield": ("yield", "#8c5a96"),
    "overall": ("overall", "#a9d3f0"),
    "mixed": ("mixed", "#6fb98f"),
}

#: The colour of each space's band of shares. These too differ in lightness.
SHARES = {"local": "#fbe7b0", "distortional": "#d9622b", "overall": "#8fbfe0"}
