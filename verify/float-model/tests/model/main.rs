//! The model against TestFloat, the hardware and Harrison's lemmas; then the library on the model.

mod arithmetic;
mod command;
mod filters;
mod hardware;
mod lemmas;
