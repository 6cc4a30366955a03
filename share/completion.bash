# Bash completion for rbfweno. The keys come from the program's own help.
# shellcheck shell=bash

_rbfweno_values() {
    case $1 in
    scheme) echo all {,RBF-}{ENO,WENO-JS,WENO-Z,WENO-M} ;;
    k) echo 2 3 ;;
    alpha) echo global local ;;
    grid) echo cells nodes ;;
    bc) echo periodic outflow wall dirichlet ;;
    reconstruction) echo characteristic component ;;
    rbf_switch) echo monotone central curvature none ;;
    rbf_guard | positivity | output.color | output.diagnostics) echo true false ;;
    output.formats) echo csv png svg pdf hdf5 none ;;
    --format) echo text csv markdown latex ;;
    esac
}

_rbfweno() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words
    # Bash splits KEY=VALUE into three words.
    if [[ $word == = ]]; then
        word='' words=$(_rbfweno_values "$before")
    elif [[ $before == = ]]; then
        words=$(_rbfweno_values "${COMP_WORDS[COMP_CWORD - 2]}")
    elif [[ $before == --format ]]; then
        words=$(_rbfweno_values --format)
    elif [[ $word == -* ]]; then
        words='--output --name --threads --json --format --quiet --help --version'
    elif [[ $before == -o || $before == --output ]]; then
        mapfile -t COMPREPLY < <(compgen -d -- "$word")
        return
    elif [[ ${COMP_WORDS[*]:1:COMP_CWORD-1} =~ \.(json|h5) ]]; then
        words=$("$1" --help | sed -n '/^Keys/,/^$/s/^  \([^ ]*\).*/\1=/p')
        compopt -o nospace +o filenames 2>/dev/null
    else
        mapfile -t COMPREPLY < <(
            ((COMP_CWORD == 1)) && compgen -W 'converge compare check resume' -- "$word"
            compgen -d -- "$word"
            compgen -f -- "$word" | grep -E '\.(json|h5)$'
        )
        return
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o filenames -F _rbfweno rbfweno
