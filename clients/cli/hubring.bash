# shellcheck shell=bash
# Bash completion for hubring. The command itself knows its verbs and asks the server for names.
# Its words come quoted for the command line, and are never expanded here.
_hubring() {
    local -a answer
    mapfile -t answer < <("${1/#\~\//$HOME/}" __complete -- "${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
    COMPREPLY=()
    case ${answer[0]-} in
    words) COMPREPLY=("${answer[@]:1}") ;;
    files) compopt -o default ;;
    folders) compopt -o dirnames ;;
    commands)
        compopt -o filenames
        mapfile -t COMPREPLY < <(compgen -c -- "$2")
        ;;
    esac
}
complete -F _hubring hubring
