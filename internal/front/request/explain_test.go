package request

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func TestExplainSaysWhatToDo(t *testing.T) {
	for cause, advice := range map[error]string{tgcsa.ErrBug: "report it", tgcsa.ErrNotDurable: "do not repeat it"} {
		err := Explain(fmt.Errorf("calls.tg: %w", cause))
		require.ErrorIs(t, err, cause)
		require.ErrorContains(t, err, advice)
	}
	require.Same(t, tgcsa.ErrClosed, Explain(tgcsa.ErrClosed))
}
