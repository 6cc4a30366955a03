# Reads "label<TAB>value" lines, `rows` of them in each round, and prints one row for each label.

# Also leaves the row's values in order in `sorted`.
function median(values, row,    i, j) {
    for (i = 0; i < rounds; i++) {
        for (j = i; j > 0 && sorted[j - 1] > values[row, i]; j--)
            sorted[j] = sorted[j - 1]
        sorted[j] = values[row, i]
    }
    return (sorted[int((rounds - 1) / 2)] + sorted[int(rounds / 2)]) / 2
}

{
    row = (NR - 1) % rows
    round = int((NR - 1) / rows)
    label[row] = $1
    measured[row, round] = $2 + 0
    ratios[row, round] = $2 / measured[0, round]
}

END {
    rounds = int(NR / rows)
    for (row = 0; rounds > 0 && row < rows; row++) {
        ratio = median(ratios, row)
        middle = median(measured, row)
        printf "%-34s %9.4g %9.4g -%8.4g %7.2f\n", label[row], middle, sorted[0], sorted[rounds - 1], ratio
    }
}
