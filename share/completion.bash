# shellcheck shell=bash
# Bash completion for the shearbed tools. Options and choices come from each tool's --help.
_shearbed() {
    local tool=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local words=() share file
    if [[ $before == --case || $before == --law ]]; then
        share=${SHEARBED_SHARE:-$(dirname "$(realpath "$(command -v "$tool")")")/../share/shearbed}
        for file in "$share/${before#--}s"/*.ini; do
            [[ -e $file ]] && words+=("$(basename "$file" .ini)")
        done
    elif [[ $word == -* ]]; then
        mapfile -t words < <("$tool" --help | sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p')
    else
        mapfile -t words < <("$tool" --help |
            awk -v option="$before" '$1 == option && $2 ~ /^[a-z]+\|/ { gsub(/\|/, "\n", $2); print $2 }')
    fi
    COMPREPLY=()
    for file in "${words[@]}"; do
        [[ $file != "$word"* ]] || COMPREPLY+=("$file")
    done
}
complete -o default -F _shearbed bedgen couette profile rheofit bedcat bedplot
