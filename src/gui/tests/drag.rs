//! Tests of drag.
