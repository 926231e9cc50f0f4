# What all figures share. bedplot has set `image` (png, svg, pdf or text), `heading`, the folder
# `scripts` and the data; and `si` if the axes are to be in mm, s and Pa.
# A figure sets `width` and `height` in cm, and `rows` and `columns`, and then runs @begin.
set encoding utf8
plain = image eq "text"
if (!exists("si")) { si = 0 }

terminal(w, h) = plain ? sprintf("dumb noenhanced nofeed size 79, %d", 14 + 12 * rows) : \
    image eq "png" ? sprintf("pngcairo font 'sans,9' fontscale 2 linewidth 2 pointscale 2 size %d, %d", 80 * w, 80 * h) : \
    image eq "svg" ? sprintf("svg font 'sans-serif,12' background 'white' size %d, %d", 40 * w, 40 * h) : \
    sprintf("pdfcairo font 'sans,9' fontscale 0.75 size %gcm, %gcm", 1.0 * w, 1.0 * h)
begin = 'eval "set terminal ".terminal(width, height); \
    set multiplot layout rows, columns title heading noenhanced'

# Text for a terminal, and typeset.
label(words, typeset) = plain ? words : typeset
italic(symbol) = "{/:Italic ".symbol."}"
over(a, b) = label(a."/".b, italic(a)." / ".italic(b))
with_unit(symbol, unit) = label(symbol, italic(symbol))." in ".unit
length_label(symbol) = si ? with_unit(symbol, "mm") : over(symbol, "d")
z_label = length_label("z")
u_label = si ? with_unit("u", "mm/s") : over("u", "U")
t_label = si ? with_unit("t", "s") : label("t/t_ref", italic("t")." / ".italic("t")."_{ref}")
J_label = label("J", italic("J"))
mu_label = label("mu", italic("μ"))
phi_label = label("phi", italic("φ"))
size_label = si ? "diameter in mm" : label("diameter/d", "diameter / ".italic("d"))
size_tics = 'set cbtics ("0.2" 0.2, "0.3" 0.3, "0.5" 0.5, "0.7" 0.7, "1" 1, "1.5" 1.5, "2" 2, "3" 3, "5" 5, "10" 10)'
decades = label("%.0e", "10^{%T}")

# The units of the axes, in those of the profiles.
if (exists("the_diameter")) {
    d = si ? 1e-3 : the_diameter
    u_unit = si ? 1e-3 : the_diameter / the_t_ref
    t_unit = si ? 1 / the_t_ref : 1
    lowest_shown = the_cut < the_bed_height ? the_cut : 0
}

# Okabe and Ito's colours, and viridis (van der Walt and Smith): both suit colour-blind readers.
array colours[6] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]
do for [i = 1:24] { set linetype i linecolor rgb colours[(i - 1) % 6 + 1] }
set linetype cycle 6
set palette defined (0 "#440154", 1 "#46327E", 2 "#365C8D", 3 "#277F8E", 4 "#1FA187", \
    5 "#4AC16D", 6 "#A0DA39", 7 "#FDE725")
set tics scale 0.7
set key Left reverse samplen 2 noenhanced
if (plain) { set tics nomirror scale 0 }

array open_marks[6] = [6, 4, 8, 12, 10, 14]
mark(i, full) = plain ? 14 + i : open_marks[(i - 1 + (i - 1) / 6) % 6 + 1] + full
dash(i) = (i - 1) / 6 % 4 + 1

# A longer legend would cover the figure.
if (exists("beds")) {
    most_named = 18
    bed_title(i) = i <= most_named ? bed_legend[i] : ""
    other_beds = beds > most_named ? sprintf("and %d more", beds - most_named) : ""
}

# gnuplot fails if it has to scale an axis without a finite point. So the figures set their axes from
# the extremes of each quantity, least_NAME and most_NAME, which are then NaN. These pass over a NaN.
larger(a, b) = a > b || b != b ? a : b
smaller(a, b) = a < b || b != b ? a : b
positive_or(a, b) = a > 0 ? a : b

# A round distance that gives about so many tics.
rounded(x, power) = power * (x < 1.5 * power ? 1 : x < 3.2 * power ? 2 : x < 7 * power ? 5 : 10)
tic_step(span, count) = rounded(1.0 * span / count, 10.0 ** floor(log10(1.0 * span / count)))
