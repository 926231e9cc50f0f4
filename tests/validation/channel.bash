# shellcheck shell=bash
# Clear fluid from rest: steady flow in a closed and in an open channel, and the Stokes layers of an
# oscillating lid and of an oscillating gradient. Errors are over the largest speed.
# shellcheck source=tests/validation/common.bash
source "$(dirname "$0")/common.bash"

channel_flow 40 wall >closed.txt
bounded "largest error, closed channel" "$(largest_miss <closed.txt)" '<' 0.002
channel_flow 40 free >open.txt
bounded "largest error, open channel" "$(largest_miss <open.txt)" '<' 0.002
for kind in lid gradient; do
    stokes_layer 64 8 $kind >$kind.txt
    bounded "largest error, oscillating $kind" "$(largest_miss <$kind.txt)" '<' 0.01
done
