# Reads the paper's printed errors, then ours. Writes the comparison as Markdown, and our tables as
# LaTeX to the file that $LATEX names. Exits with 1 unless all 252 reproducible errors agree.

BEGIN {
    latex = ENVIRON["LATEX"]
    erratum["advection", 3, "RBF-WENO-JS", 20, 1] = "1.22E-4"
    erratum["burgers", 2, "ENO", 160, 2] = "8.13E-4"
    print "\n## The paper's tables\n"
    print "Each ratio is computed over printed. A dagger marks a corrected misprint."
}

function end_table() {
    if (table != "")
        print "\\hline\n\\end{tabular}\n" > latex
}

function begin_table(equation, k) {
    end_table()
    table = equation SUBSEP k
    printf "\n### %s%s, k=%d\n\n", toupper(substr(equation, 1, 1)), substr(equation, 2), k
    print "| scheme | N | L1 | printed | ratio | L2 | printed | ratio | Linf | printed | ratio | |"
    print "|:---|---:|---:|---:|---:|---:|---:|---:|---:|---:|---:|:---|"
    printf "%% %s, k=%d\n\\begin{tabular}{l*{7}{r}}\n\\hline\n", equation, k > latex
    print "scheme & N & $L_1$ & order & $L_2$ & order & $L_\\infty$ & order \\\\" > latex
}

/^#/ || $1 == "equation" { next }

NR == FNR {
    for (norm = 1; norm <= 3; norm++)
        printed[$1, $2, $3, $4, norm] = $(3 + 2 * norm)
    next
}

{
    equation = $1; scheme = $2; k = $3; n = $4
    if (table != (equation SUBSEP k))
        begin_table(equation, k)
    reproducible = !(equation == "burgers" && scheme == "RBF-ENO")
    verdict = reproducible ? "" : "not reproduced"
    printf "| %s | %d |", scheme, n
    printf "%s%s & %d", (n == 10 ? "\\hline\n" : ""), scheme, n > latex
    for (norm = 1; norm <= 3; norm++) {
        key = equation SUBSEP k SUBSEP scheme SUBSEP n SUBSEP norm
        theirs = (key in erratum) ? erratum[key] : printed[key]
        ours = $(3 + 2 * norm)
        order = $(4 + 2 * norm)
        ratio = ours / theirs
        if (reproducible && ratio >= 0.99 && ratio <= 1.01)
            agreeing++
        else if (reproducible)
            verdict = "**DISAGREES**"
        printf " %.2e | %.2e%s | %.3f |", ours, theirs, ((key in erratum) ? " †" : ""), ratio
        printf " & %.2e & %s", ours, (order == "" ? "--" : sprintf("%.2f", order)) > latex
    }
    print " " verdict " |"
    print " \\\\" > latex
}

END {
    end_table()
    printf "\n%d of 252 errors in the 14 reproducible blocks are within 1%% of the printed ones.\n", agreeing
    exit agreeing != 252
}
