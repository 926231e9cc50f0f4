# What the night's figures share: bedplot's style, and the files that pool.mk names.
from_pool(name) = system('printf %s "$'.name.'"')
image = "png"; heading = ""
share = system('printf %s "${SHEARBED_SHARE:-$(dirname "$(realpath "$(command -v bedplot)")")/../share/shearbed}"')
scripts = share."/gnuplot"
load scripts."/style.gp"
set datafile separator tab

results = from_pool("RESULTS"); work = from_pool("WORK")
beds = from_pool("BEDS"); runs = from_pool("RUNS"); deep = from_pool("DEEP")
windows = results."/runs.table.tsv"
profile_of(run) = results."/runs/".run.".tsv"

# Whether a row's cell is that word; and whether a run is a seed of that bed.
is(name, word) = strcol(name) eq word
is_of(run, bed) = run[1:strlen(bed) + 1] eq bed."-"

typeset(name) = name eq "K_n" ? italic("K")."_n" : (name[1:2] eq "mu" ? italic("μ") : italic("φ")).name[strlen(name) - 1:]
